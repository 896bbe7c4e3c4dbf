// What the whole page needs: its language for screen readers, and the keys for undo and redo.
export default function ({ data }) {
  document.documentElement.lang = data.language;
  if (window.zetaflowKeys) return;
  window.zetaflowKeys = (event) => {
    const key = event.key?.toLowerCase();
    const isTyping = event.target.closest?.("textarea, input[type=text]:not([role=combobox])");
    if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping || !["z", "y"].includes(key)) return;
    event.preventDefault();
    const which = key === "y" || event.shiftKey ? "redo" : "undo";
    document.querySelector(`.st-key-${which} button`)?.click();
  };
  document.addEventListener("keydown", window.zetaflowKeys, true);
}
