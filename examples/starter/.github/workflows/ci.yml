# Holds the heap to its bounds on every push.
# Cargo.toml finds rpcheck by its path, so keep rpcheck in this repository, as a submodule or as a copy.
name: Bounds

on: [push, pull_request]

permissions:
  contents: read

jobs:
  bounds:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          submodules: true
      - run: cargo test
      - run: cargo install cargo-fuzz --locked
      - run: cargo fuzz run -s none bounds -- -max_total_time=60
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: failing-cases
          path: |
            tests/*.proptest-regressions
            fuzz/artifacts
          if-no-files-found: ignore
