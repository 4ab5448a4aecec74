- id: calc-audit
  name: calc-audit
  description: Recompute engineering calculation packages and report their faults.
  entry: audit
  language: python
  # Most repositories hold documents that are not calculations: narrow this with your own `files`.
  files: '(?i)\.(pdf|xlsx|xlsm|xls|ods|docx|mcdx|xmcdz?|sm|ipynb)$'
  exclude: '\.check-print\.pdf$'
  # The command audits its files in parallel itself, and gives one summary.
  require_serial: true
