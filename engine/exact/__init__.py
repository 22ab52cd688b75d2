"""Mixed-integer programs for small days, solved by HiGHS."""
