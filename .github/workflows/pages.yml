# Publishes the book. In the repository's settings, set Pages > Source to "GitHub Actions".
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - run: python run.py book --download --repository "$GITHUB_REPOSITORY"
      - run: python run.py test
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # Colab and Binder open notebooks from GitHub, so the students' edition gets a branch of its own.
  notebooks:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      actions: read  # to download the built site
      contents: write
    steps:
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh run download "$GITHUB_RUN_ID" --repo "$GITHUB_REPOSITORY" --name github-pages
          tar -xf artifact.tar
          cd _sources/notebooks
          echo python-3.11 > runtime.txt
          git init --quiet --initial-branch=student-notebooks
          git add .
          git -c user.name=github-actions -c user.email=github-actions@users.noreply.github.com \
            commit --quiet --message "Student notebooks of $GITHUB_SHA"
          gh auth setup-git
          git push --force "https://github.com/$GITHUB_REPOSITORY" student-notebooks

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
