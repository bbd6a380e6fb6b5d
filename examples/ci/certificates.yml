# A GitHub Actions workflow that re-proves the claims of a repository.
# Copy it to .github/workflows/, and list your certificates in claims.txt.
name: Certificates

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache: false
      - name: Install the checker
        # Point this at the copy of conecert that you trust, and at a fixed release.
        run: go install github.com/conecert/conecert/cmd/conecert-check@v0.2.0
      - name: Re-prove the claims
        run: conecert-check --manifest claims.txt --junit certificates.xml --time-limit 25m
      - name: Keep the report
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: certificates
          path: certificates.xml
