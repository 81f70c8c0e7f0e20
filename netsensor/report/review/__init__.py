"""The report for a change review: one document, rendered as Markdown or HTML."""
