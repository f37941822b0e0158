# Builds the setup program, the page and the wheel for a tag such as v1.2.0, tries the setup program
# on Windows, and attaches them to a draft release.
# Publish the draft once the self-test has passed in Excel.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Check that the tag is the version
        run: |
          version=$(python -c "import xlfatigue; print(xlfatigue.__version__)")
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "The tag is $GITHUB_REF_NAME, but the version is $version" >&2
            exit 1
          fi
      - name: Install NSIS
        run: sudo apt-get update -qq && sudo apt-get install -qq -y --no-install-recommends nsis
      - name: Build the wheel
        run: python -m pip wheel --no-deps --wheel-dir dist .
      - name: Try the wheel outside the checkout
        working-directory: ${{ runner.temp }}
        run: |
          python -m venv venv
          venv/bin/pip install "$GITHUB_WORKSPACE"/dist/*.whl
          venv/bin/xlfatigue doctor
          venv/bin/xlfatigue new tolerance -o tolerance.xlsx
      - name: Build the setup program
        run: python -m installer -o dist/xlfatigue-setup.exe
      - name: Build the page
        run: |
          "$RUNNER_TEMP"/venv/bin/python -m installer.page -o dist/xlfatigue.html
      - name: List the hashes
        working-directory: dist
        run: sha256sum -- *.exe *.html *.whl > SHA256SUMS.txt
      - uses: actions/upload-artifact@v6
        with:
          name: dist
          path: dist
          if-no-files-found: error

  # The runner has no Excel, so this goes as far as the DLL and the COM server.
  windows:
    needs: build
    runs-on: windows-2025
    timeout-minutes: 20
    defaults:
      run:
        shell: pwsh
    env:
      FOLDER: C:\Test rig\xlfatigue
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: dist
          path: dist
      - name: Install
        run: |
          $setup = Start-Process dist\xlfatigue-setup.exe "/S /D=$env:FOLDER" -Wait -PassThru
          Get-Content "$env:TEMP\xlfatigue-setup.log"
          exit $setup.ExitCode
      - name: Start Python through the xlwings DLL, by doctor
        run: |
          $report = & "$env:FOLDER\xlfatigue.cmd" doctor | Out-String
          $report
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          if ($report -notmatch 'ok +Python starts through the xlwings DLL') { exit 1 }
      - name: Calculate a template on the shipped libraries
        run: |
          & "$env:FOLDER\xlfatigue.cmd" calc "$env:FOLDER\templates\psn.xlsx"
          exit $LASTEXITCODE
      - name: Uninstall
        run: |
          $uninstaller = "$env:FOLDER\uninstall-xlfatigue.exe"
          $done = Start-Process $uninstaller "/S _?=$env:FOLDER" -Wait -PassThru
          if (Test-Path "$env:FOLDER\xlfatigue.xlam") { exit 1 }
          exit $done.ExitCode

  release:
    needs: [build, windows]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: dist
          path: dist
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
