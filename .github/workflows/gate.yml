name: gate

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install git, so that the checkout has its history
        run: apt-get update -qq && apt-get install -y -qq ca-certificates git
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Set up
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          scripts/setup
          cmake --preset release -DGEOBOUND_PEERS=OFF
          mkdir -p out
      - name: Counts against the baseline
        run: scripts/gate --markdown out/counts.md --junit out/counts.xml
      # Counts are left out here, so that a pull request accepts a rise in them by updating the baseline.
      - name: Wall time against the base of the pull request
        if: github.event_name == 'pull_request' && !cancelled()
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: scripts/compare-revisions "$BASE" HEAD --no-counts --markdown out/times.md --junit out/times.xml
      - name: Summary
        if: ${{ !cancelled() }}
        run: find out -name '*.md' -exec cat {} + >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: gate
          path: out
