"""The study document: frozen typed inputs, yearly profiles, and the levers that change them."""
