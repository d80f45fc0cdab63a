template:
  bootstrap: 5
  includes:
    # The README links to the vignettes' sources, which the site has as articles.
    after_body: >
      <script>
      for (const link of document.querySelectorAll('a[href^="vignettes/"]'))
        link.href = link.getAttribute("href").replace("vignettes", "articles").replace("Rmd", "html");
      </script>

reference:
- title: Where do I start?
  contents:
  - wranktest-package
  - starts_with("wranktest-")

- title: Do two rankings agree?
  desc: Two measures of the same items, overall or within blocks.
  contents:
  - wtest
  - wcor
  - wtest_adaptive
  - wtest_truncated

- title: Do two lists with different items agree?
  contents:
  - wtest_lists
  - wtest_overlap
  - wtest_align

- title: Which of many columns or judges agree?
  contents:
  - wtest_matrix
  - wtest_pairwise
  - wtest_concordance

- title: Which ranker is best, and do groups differ?
  contents:
  - wtest_leaderboard
  - wtest_compare
  - wtest_homogeneity

- title: Which items explain a result?
  contents:
  - wtest_items

- title: Are the rows and columns of a table of counts related?
  contents:
  - wtest_grouped
  - wtest_efficiency

- title: Which statistic should I use?
  desc: Pass one of these as `method`. They differ in which places of a ranking count most.
- subtitle: The top, fading with depth
  contents:
  - wr_topdown
  - wr_geometric
  - wr_blest
  - wr_ap
  - wr_vigna
  - wr_rbo
- subtitle: The top of x, down to a cut
  contents:
  - wr_weighted_spearman
  - wr_weighted_topdown
  - wr_weighted_kendall
- subtitle: All places, or both ends
  contents:
  - wr_spearman
  - wr_kendall
  - wr_normal
  - wr_both_ends
- subtitle: Your own scores or model
  contents:
  - wr_scores
  - wr_lmp
  - wtest_scores

- title: How do I print or plot a result?
  contents:
  - starts_with("print.")
  - starts_with("plot.")
  - -quantile.wtest_null

- title: What values would chance give?
  desc: The null distribution of a statistic, which is its distribution under independence.
  contents:
  - wtest_null
  - wtest_pvalue
  - wtest_critical
  - quantile.wtest_null
  - wtest_min_n
  - wtest_shapiro_francia

- title: How many items does my study need?
  contents:
  - wtest_power
  - wtest_sample_size

- title: How do I simulate related rankings?
  desc: A model says how x and y depend on each other, for simulation and for planning a study.
  contents:
  - rpairs
  - starts_with("wm_")
  - model_laws

- title: What data come with the package?
  contents:
  - tuna
  - shieh_power
  - maturi_quantiles
  - maturi_rankings

articles:
- title: First steps
  navbar: ~
  contents:
  - wranktest
  - case-study

- title: Guides
  navbar: Guides
  contents:
  - lists
  - many-tests
  - best-ranker
  - studies
  - why
  - judges

- title: Measurements
  navbar: Measurements
  contents:
  - accuracy

- title: Published results, recomputed
  navbar: Published results, recomputed
  contents:
  - kendall-spearman
  - shieh
  - maturi
  - optimal-scores
