- id: atn-check
  name: atn-check
  description: Find mistakes in ATN grammars and their lexicons.
  entry: atn-check
  language: python
  # atn-check finds its own files. A name cannot tell which are ours, and changing or deleting one
  # file can break a grammar in another.
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"
