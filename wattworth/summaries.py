def summary(study, analysis, result):  # type: ignore[no-untyped-def]
    return str(result)
