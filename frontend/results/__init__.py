"""What a study's results say, as sentences and tables. Nothing here needs a request, so reports can use it too."""
