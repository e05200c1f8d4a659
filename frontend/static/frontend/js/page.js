// Behaviour that every page shares: menus, forms that submit themselves, and word of a lost connection.
(() => {
  const openMenus = () => document.querySelectorAll("details.menu[open]");

  document.addEventListener("click", (event) => openMenus().forEach((menu) => { menu.open = menu.contains(event.target); }));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") openMenus().forEach((menu) => { menu.open = false; menu.querySelector("summary").focus(); });
  });
  document.addEventListener("change", (event) => event.target.closest("form[data-submit-on-change]")?.requestSubmit());
  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (detail.xhr.status) document.getElementById("connection").hidden = detail.successful;
  });
  document.addEventListener("htmx:sendError", () => { document.getElementById("connection").hidden = false; });

  const tab = document.querySelector(".tabs [aria-current]");
  if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.clientWidth / 2;
})();
