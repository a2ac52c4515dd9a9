# The first two build the binary from this repository, which needs Go.
# The -system variants use a pylint-deps that is already installed.
- id: pylint-deps
  name: pylint-deps
  description: Lint the dependencies in pyproject.toml.
  entry: pylint-deps lint --force-exclude
  language: golang
  files: &linted (^|/)(pyproject\.toml|poetry\.lock|uv\.lock|[^/]*pylint-deps[^/]*\.toml)$
  require_serial: true

- id: pylint-deps-fix
  name: pylint-deps fix
  description: Apply the safe fixes to pyproject.toml, which keep the lock file up to date.
  entry: pylint-deps fix --write --force-exclude
  language: golang
  files: &fixed (^|/)(pyproject\.toml|poetry\.lock|uv\.lock|\.pylint-deps\.toml)$
  require_serial: true

- id: pylint-deps-system
  name: pylint-deps
  description: Lint the dependencies in pyproject.toml with the installed binary.
  entry: pylint-deps lint --force-exclude
  language: system
  files: *linted
  require_serial: true

- id: pylint-deps-fix-system
  name: pylint-deps fix
  description: Apply the safe fixes to pyproject.toml with the installed binary.
  entry: pylint-deps fix --write --force-exclude
  language: system
  files: *fixed
  require_serial: true
