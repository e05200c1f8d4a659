"""Forms made from the engine's field specs, so that a new input needs no work here."""
