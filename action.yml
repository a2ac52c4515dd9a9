name: pylint-deps
description: Lint the dependencies in pyproject.toml, and annotate the pull request.
branding:
  icon: package
  color: blue

inputs:
  path:
    description: A manifest, or a folder to search.
    default: .
  format:
    description: The output format.
    default: github
  output:
    description: A file to write the report to, such as one for a SARIF upload.
    default: ""
  fail-on:
    description: Fail from this level on (error, warning, note or never). The configuration decides if it is empty.
    default: ""
  since:
    description: Report only findings that this git revision did not have. The checkout must hold it.
    default: ""

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v6
      with:
        go-version: "1.26"
        cache: false
    - name: Build pylint-deps
      shell: bash
      working-directory: ${{ github.action_path }}
      run: go build -tags urfave_cli_no_docs -o "$RUNNER_TEMP/pylint-deps/" .
    - name: Lint
      shell: bash
      # The inputs go through the environment, so that the shell never takes them for code.
      env:
        LINT_PATH: ${{ inputs.path }}
        FORMAT: ${{ inputs.format }}
        OUTPUT: ${{ inputs.output }}
        FAIL_ON: ${{ inputs.fail-on }}
        SINCE: ${{ inputs.since }}
      run: |
        "$RUNNER_TEMP/pylint-deps/pylint-deps" lint --format "$FORMAT" \
          ${OUTPUT:+--output "$OUTPUT"} ${FAIL_ON:+--fail-on "$FAIL_ON"} ${SINCE:+--since "$SINCE"} -- "$LINT_PATH"
