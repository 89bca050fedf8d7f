# The lock as a conda environment. Install vaxnet itself into it with: pip install --no-deps .
name: vaxnet
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.11
  - pip
  - pip:
      - --requirement requirements.txt
