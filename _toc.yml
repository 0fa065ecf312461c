format: jb-book
root: book/welcome
parts:
  - caption: Start here
    chapters:
      - file: book/paths
      - file: book/own_clock
      - file: book/published
  - caption: Discounting and subjective time
    numbered: 1
    chapters:
      - file: notebooks/01_question
      - file: notebooks/02_time_distortion
      - file: notebooks/03_parametric_clocks
      - file: notebooks/04_questionnaire
      - file: notebooks/05_method
  - caption: "The paper's analysis: FPCA and clustering"
    numbered: 1
    chapters:
      - file: notebooks/06_reconstruction
      - file: notebooks/07_benchmarks
      - file: notebooks/08_fpca
      - file: notebooks/09_clustering
      - file: notebooks/10_parametric_clusters
      - file: notebooks/11_explicit_time
      - file: notebooks/12_robustness
      - file: notebooks/13_discussion
      - file: notebooks/14_ledger
  - caption: Estimation and inference
    numbered: 1
    chapters:
      - file: notebooks/15_anchored
      - file: notebooks/16_uncertainty
      - file: notebooks/17_inference
      - file: notebooks/18_null_test
      - file: notebooks/19_flat_answers
      - file: notebooks/20_caregivers
      - file: notebooks/21_remedi
  - caption: Functional data analysis
    numbered: 1
    chapters:
      - file: notebooks/22_curves_as_data
      - file: notebooks/23_registration
      - file: notebooks/24_curves_as_predictors
      - file: notebooks/25_other_curves
  - caption: Repeated measures and choice data
    numbered: 1
    chapters:
      - file: notebooks/26_trait
      - file: notebooks/27_choices
      - file: notebooks/28_kable
  - caption: Economic experiments
    numbered: 1
    chapters:
      - file: notebooks/29_waiting
      - file: notebooks/30_price_lists
  - caption: Multilevel and function-on-function models
    numbered: 1
    chapters:
      - file: notebooks/31_multilevel_fpca
      - file: notebooks/32_function_on_function
  - caption: Planning your own experiment
    numbered: 1
    chapters:
      - file: notebooks/33_experiments
  - caption: Manual
    chapters:
      - file: book/your_study
      - file: book/input
      - file: book/recipes
      - file: book/command
      - file: book/output
      - file: book/choices
      - file: book/performance
      - file: book/api
      - file: book/upgrading
      - file: book/development
  - caption: Teaching
    chapters:
      - file: book/instructors
      - file: book/class_questionnaire
      - file: book/problems_1
      - file: book/problems_2
      - file: book/problems_3
      - file: book/problems_4
      - file: book/problems_5
      - file: book/problems_6
      - file: book/problems_7
      - file: book/problems_8
  - caption: Reference
    chapters:
      - file: book/paper_index
      - file: book/glossary
      - file: book/bibliography
