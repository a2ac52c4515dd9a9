name: pylint-deps
description: Lint the dependencies in pyproject.toml, and annotate the pull request.
branding:
  icon: package
  color: blue

inputs:
  path:
    description: A manifest, or a directory to search.
    default: .
  format:
    description: The output format.
    default: github
  output:
    description: A file to write the report to, such as one for a SARIF upload.
    default: ""
  fail-on:
    description: Fail on findings of this level or above (error, warning, note or never). If empty, the configuration decides.
    default: ""
  since:
    description: >-
      Report only findings that are new since the merge base with this git revision. The checkout must include
      both, as it does with "fetch-depth: 0". All zeros, as for the first push of a branch, mean that everything is new.
    default: ""

runs:
  using: composite
  steps:
    - name: Build pylint-deps
      shell: bash
      working-directory: ${{ github.action_path }}
      run: bash tools/action/build.sh
    - name: Lint
      shell: bash
      # The inputs go through the environment, so that the shell never runs them as code.
      env:
        LINT_PATH: ${{ inputs.path }}
        FORMAT: ${{ inputs.format }}
        OUTPUT: ${{ inputs.output }}
        FAIL_ON: ${{ inputs.fail-on }}
        SINCE: ${{ inputs.since }}
      run: |
        "$RUNNER_TEMP/pylint-deps/pylint-deps" lint --format "$FORMAT" \
          ${OUTPUT:+--output "$OUTPUT"} ${FAIL_ON:+--fail-on "$FAIL_ON"} ${SINCE:+--since "$SINCE"} -- "$LINT_PATH"
