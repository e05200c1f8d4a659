// Choosing another indicator redraws the charts at once, and comes back to them.
document.querySelector("#measures .switch")?.addEventListener("change", () => document.getElementById("update").click());
