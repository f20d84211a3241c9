site_name: platebend
site_description: Fast, accurate bending of thin rectangular plates
site_dir: out/site
use_directory_urls: false # so that the pages also open from disk
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # the site fetches nothing from outside
  palette:
    primary: blue grey
  features: [content.code.copy, navigation.indexes, navigation.sections, navigation.footer]
extra_css: [assets/site.css]
hooks: [.ci/site_hooks.py]

markdown_extensions:
  - admonition
  - footnotes
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: # finds the formulas; the hooks turn them into MathML
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 2
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_root_toc_entry: false
            show_source: false
            show_symbol_type_heading: true

nav:
  - Home: index.md
  - Using it:
      - Guide: guide.md
      - Command line: command-line.md
      - Writing input: input.md
      - Web page: web.md
      - Report: report.md
      - Timber, ribs, soil and other loads: materials.md
      - Whole floors: floors.md
      - Vibration and buckling: modes.md
      - Large deflections: large-deflections.md
      - Peaks: peaks.md
      - Load cases: load-cases.md
      - Design tables: tables.md
      - Reinforcement: reinforcement.md
      - Concrete deflection: concrete.md
  - Reference:
      - Overview and limits: api.md
      - Plates and loads: reference/model.md
      - Solving: reference/solving.md
      - Results: reference/results.md
      - Files and reports: reference/files.md
      - platebend.plot: reference/plot.md
      - platebend.tables: reference/tables.md
      - platebend.concrete: reference/concrete.md
  - Background:
      - Theory and signs: theory.md
      - Validation: validation.md
      - Performance: performance.md
      - Architecture: architecture.md
  - Derivations:
      - derivations/index.md
      - derivations/waves.md
      - derivations/polylogarithms.md
      - derivations/tail-bound.md
      - derivations/pressure.md
      - derivations/general-series.md
      - derivations/ritz.md
      - derivations/floors.md
      - derivations/modes.md
      - derivations/large.md
      - derivations/corners.md
      - derivations/reactions.md
      - derivations/envelopes.md
      - derivations/constants.md
      - derivations/glossary.md
      - derivations/sources.md
