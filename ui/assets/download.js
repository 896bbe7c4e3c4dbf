// Saves the file that the page has made. The page may offer it several times, and it is saved once.
export default function ({ data }) {
  const saved = (window.zetaflowSaved ??= new Set());
  if (saved.has(data.token)) return;
  saved.add(data.token);
  const bytes = Uint8Array.from(atob(data.base64), (letter) => letter.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = data.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
