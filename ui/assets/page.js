// What the whole page needs: its language for screen readers, the keys for undo and redo, and lasting ticks.
export default function ({ data }) {
  document.documentElement.lang = data.language;
  if (window.zetaflowListens) return;
  window.zetaflowListens = true;
  listenForUndo();
  keepTicks();
}

function listenForUndo() {
  // In a field that holds unsent typing, the keys are the browser's and act on that text.
  let typedIn = null;
  document.addEventListener("input", (event) => (typedIn = event.target), true);
  document.addEventListener("focusout", () => (typedIn = null), true);
  document.addEventListener(
    "keydown",
    (event) => {
      const key = event.key?.toLowerCase();
      if (key === "enter" && event.target.tagName === "INPUT") typedIn = null;
      const isUndoKey = (event.ctrlKey || event.metaKey) && !event.altKey && ["z", "y"].includes(key);
      if (!isUndoKey || event.target === typedIn) return;
      event.preventDefault();
      document.querySelector(`.st-key-${key === "y" || event.shiftKey ? "redo" : "undo"} button`)?.click();
    },
    true,
  );
}

// A box's label holds its setting, so a setting that has changed comes back unticked.
function keepTicks() {
  const keyOf = (box) => `tick ${box.closest(".zf-sheet").querySelector("p").textContent} ${box.ariaLabel}`;
  document.addEventListener("change", ({ target: box }) => {
    if (!box.matches(".zf-sheet input")) return;
    if (box.checked) localStorage.setItem(keyOf(box), "1");
    else localStorage.removeItem(keyOf(box));
  });
  new MutationObserver(() => {
    for (const box of document.querySelectorAll(".zf-sheet input")) box.checked = keyOf(box) in localStorage;
  }).observe(document.body, { childList: true, subtree: true });
}
