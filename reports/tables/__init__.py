"""Tables: what their cells say, and how they are written as Markdown, CSV, HTML and LaTeX."""
