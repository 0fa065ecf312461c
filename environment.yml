# A thin wrapper over the lock, for conda users.
name: subjective-time
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
