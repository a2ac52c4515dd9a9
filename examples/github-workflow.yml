name: Dependencies
on: pull_request

permissions:
  contents: read

jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: pylint-deps/pylint-deps@main
        with:
          since: ${{ github.event.pull_request.base.sha }}
