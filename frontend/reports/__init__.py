"""Documents made from a study, to hand to a client or a bank."""
