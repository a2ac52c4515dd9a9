# Set PYLINT_DEPS_REPOSITORY to the address of a clone of pylint-deps.
pylint-deps:
  image: golang:1.26
  script:
    - git clone --depth 1 "$PYLINT_DEPS_REPOSITORY" /tmp/pylint-deps
    - go -C /tmp/pylint-deps install .
    - pylint-deps lint --format gitlab --output gl-code-quality.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality.json
