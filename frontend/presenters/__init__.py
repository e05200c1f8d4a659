"""Results of analyses as sentences, charts and tables. Nothing here needs a request, so reports can use it too."""
