# Each step is a script in .ci/, which `.ci/run` runs too.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

env:
  # A new seed for each nightly run. A failure prints it.
  SEED: ${{ github.run_id }}

jobs:
  checks:
    name: ${{ matrix.script }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        script: [lint, test, verify, minimum-rust]
    steps:
      - uses: actions/checkout@v5
      - run: .ci/${{ matrix.script }}
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: traces-${{ matrix.script }}
          path: |
            rpcheck-out
            proptest-regressions
          if-no-files-found: ignore

  outside-tools:
    runs-on: ubuntu-latest
    # Debian has Chromium as an ordinary package.
    container: rust:bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      # The image's own Node is 18, and Playwright needs 20 or later.
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: .ci/tools outside
      - run: .ci/outside
      - run: .ci/docs

  starter:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - run: .ci/tools fuzz
      - run: .ci/starter

  proofs:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      # It installs the version in proofs/lean-toolchain.
      - uses: leanprover/lean-action@v1
        with:
          lake-package-directory: proofs
          auto-config: false
          # The action saves its cache as it ends, so the build must be a part of it.
          build: true
          use-mathlib-cache: false
      - run: .ci/proofs

  nightly-suites-and-fuzzing:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v5
      - run: .ci/suites "$SEED" 1000 --skip strength
      - run: .ci/tools fuzz
      - run: .ci/fuzz 900
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: traces-nightly
          path: |
            rpcheck-out
            fuzz/artifacts
            proptest-regressions
          if-no-files-found: ignore

  nightly-campaign:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v5
      - run: .ci/campaign shard shards ${{ matrix.shard }}/4 "$SEED" 1e9
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: shards

  nightly-campaign-verdicts:
    needs: nightly-campaign
    if: ${{ !cancelled() && needs.nightly-campaign.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
          merge-multiple: true
      - run: .ci/campaign merge shards
