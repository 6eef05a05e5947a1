version: "2"
run:
  build-tags: [slow]
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gochecknoglobals
    - gochecknoinits
    - gocritic
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  exclusions:
    generated: strict
  settings:
    lll:
      line-length: 120
      tab-width: 4
    gocritic:
      disable-all: true
      enabled-checks: [initClause] # a call between `if` and its condition; `make lint` finds the assignments there
    staticcheck:
      checks: [all, -QF1005] # a square is clearer as math.Pow(long, 2) than written twice
    misspell:
      ignore-rules: [realised]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: var-naming
        - name: error-return
        - name: receiver-naming
        - name: redefines-builtin-id
        - name: unreachable-code
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
