project:
  type: website # only there does Quarto turn links to .qmd files into links to pages
  post-render: _persian.lua
  output-dir: _output
  render:
    - index.qmd
    - "fa/*.qmd"
    - "en/*.qmd"
  resources:
    - data
    - fonts

website:
  search: false

format:
  html:
    css: styles.css
    html-math-method: mathml # MathJax would be loaded from the internet
    toc: true
  docx:
    reference-doc: reference.docx
    toc: true
