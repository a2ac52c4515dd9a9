version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - lll
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      # The layers of docs/architecture.md. Each may import only itself and the layers before it.
      rules:
        base:
          files: ["**/internal/base/**", "**/internal/syntax/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
        constraints:
          files: ["**/constraints/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
        parse:
          files: ["**/internal/parse/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
        manifest:
          files: ["**/manifest/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
        model:
          files: ["**/internal/model/**", "!**/modeltest/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
            - github.com/pylint-deps/pylint-deps/internal/model
        rules:
          files: ["**/rules/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
            - github.com/pylint-deps/pylint-deps/internal/model
            - github.com/pylint-deps/pylint-deps/rules
        baseline:
          files: ["**/internal/baseline/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
            - github.com/pylint-deps/pylint-deps/internal/model
            - github.com/pylint-deps/pylint-deps/rules
            - github.com/pylint-deps/pylint-deps/internal/baseline
        fixer:
          files: ["**/fixer/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
            - github.com/pylint-deps/pylint-deps/internal/model
            - github.com/pylint-deps/pylint-deps/rules
            - github.com/pylint-deps/pylint-deps/internal/baseline
            - github.com/pylint-deps/pylint-deps/fixer
        registry:
          files: ["**/internal/registry/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps, desc: it is in a later layer }
          allow:
            - github.com/pylint-deps/pylint-deps/internal/base
            - github.com/pylint-deps/pylint-deps/internal/syntax
            - github.com/pylint-deps/pylint-deps/constraints
            - github.com/pylint-deps/pylint-deps/internal/parse
            - github.com/pylint-deps/pylint-deps/manifest
            - github.com/pylint-deps/pylint-deps/internal/model
            - github.com/pylint-deps/pylint-deps/internal/registry
        managers:
          files: ["!**/internal/model/manager/**", "!**/modeltest/**", "!**/tools/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps/internal/model/manager/, desc: ask the project's Manager instead }
        testkit:
          files: ["!**/internal/testkit/**", "!**/modeltest/**", "!**/tools/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/pylint-deps/pylint-deps/internal/testkit, desc: it is only for tests }
            - { pkg: github.com/pylint-deps/pylint-deps/internal/model/modeltest, desc: it is only for tests }
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      # Examples and tests of "did you mean".
      ignore-rules: [verison, versoin]
    errcheck:
      exclude-functions:
        # Output goes through a buffer, whose Flush reports the first error.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).WriteString
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).Write
  exclusions:
    rules:
      # Tests and generators hold manifests and messages, which are clearer on one line.
      - { path: '_test\.go|internal/testkit/|tools/benchmark/inputs\.go', linters: [lll] }

formatters:
  enable:
    - gofumpt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/pylint-deps/pylint-deps

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
