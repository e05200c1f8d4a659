// The what-if sliders. Only the boxes are sent; a slider writes into its box, and an empty box changes nothing.
(() => {
  const DRAG_MS = 60, TYPING_MS = 300, ADDRESS_MS = 400;
  const form = document.getElementById("sliders");
  const query = () => `?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`;
  let sending, addressing, asked;

  // htmx's own throttle drops the last move. This one sends it, and hx-sync keeps one request in flight.
  function send(delay, { restart = false } = {}) {
    if (sending && !restart) return;
    clearTimeout(sending);
    sending = setTimeout(() => { sending = null; htmx.trigger(form, "moved"); }, delay);
  }

  document.addEventListener("input", ({ target }) => {
    if (target.form !== form) return;
    const box = target.closest(".slider")?.querySelector("[type=text]");
    if (target.type === "range") box.value = target.value;
    if (target.matches("[data-way]")) box.value = "";
    target === box ? send(TYPING_MS, { restart: true }) : send(DRAG_MS);
  });

  form.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-reset]")) return;
    const slider = target.closest(".slider");
    slider.querySelector("[type=text]").value = "";
    slider.querySelector("[type=range]").focus();
    send(0, { restart: true });
  });

  function show(slider, state) {
    const box = slider.querySelector("[type=text]"), range = slider.querySelector("[type=range]");
    for (const part of slider.querySelectorAll("[data-shows]")) {
      if (part.textContent !== state[part.dataset.shows]) part.textContent = state[part.dataset.shows];
    }
    box.placeholder = state.placeholder;
    box.setAttribute("aria-invalid", Boolean(state.error));
    // A slider that wrote its own box is already in place, and its scale must not shift under the pointer.
    if (box.value === range.value && range.matches(":focus, :active")) return;
    Object.assign(range, { min: state.min, max: state.max, step: state.step, value: state.value });
  }

  form.addEventListener("htmx:beforeRequest", () => { asked = query(); });

  document.getElementById("results").addEventListener("htmx:beforeSwap", (event) => {
    // Sent elsewhere, as to sign in again: that page does not belong among the charts.
    if (new URL(event.detail.xhr.responseURL).pathname === location.pathname) return;
    event.preventDefault();
    location.search = query();
  });

  document.getElementById("results").addEventListener("htmx:afterSwap", () => {
    if (asked !== query()) return; // A later move is on its way.
    const states = JSON.parse(document.getElementById("slider-states").textContent);
    for (const slider of form.querySelectorAll(".slider")) {
      if (states[slider.dataset.slider]) show(slider, states[slider.dataset.slider]);
    }
    clearTimeout(addressing);
    addressing = setTimeout(() => history.replaceState(null, "", query()), ADDRESS_MS);
  });

  document.getElementById("save")?.addEventListener("submit", ({ target }) => { target.action = query(); });
})();
