// The schematic as a control: a click or Enter picks a thing, Delete asks to delete it, and a drag moves it.
// `data.svg` comes from Zetaflow's own drawing code, which escapes every name.
const DRAG_PX = 8;

export default function ({ data, parentElement, setTriggerValue }) {
  let frame = parentElement.querySelector(".zf-drawing");
  if (!frame) {
    frame = parentElement.appendChild(document.createElement("div"));
    frame.className = "zf-drawing";
  }
  const thingOf = (pick) => [pick.dataset.kind, pick.dataset.id];
  const pickAt = (element) => element?.closest?.(".zf-pick");
  const find = ([kind, id] = []) =>
    [...frame.querySelectorAll(".zf-pick")].find((pick) => pick.dataset.kind === kind && pick.dataset.id === id);
  const mark = (name, pick) => {
    frame.querySelectorAll(`.${name}`).forEach((other) => other.classList.remove(name));
    pick?.classList.add(name);
  };
  const send = (action, pick, onto) => {
    mark("zf-picked", pick);
    setTriggerValue("act", { action, thing: pick ? thingOf(pick) : null, onto: onto ? thingOf(onto) : null });
  };

  if (frame.shown !== data.svg) {
    const focused = frame.contains(document.activeElement) && pickAt(document.activeElement);
    frame.innerHTML = frame.shown = data.svg;
    frame.querySelector("svg")?.setAttribute("style", data.size);
    if (focused) find(thingOf(focused))?.focus({ preventScroll: true });
  }
  frame.classList.toggle("zf-stale", data.stale);
  mark("zf-picked", find(data.picked ?? []));

  let held = null;
  const targetOf = (event) => {
    const under = pickAt(document.elementFromPoint(event.clientX, event.clientY));
    return under !== held.pick ? under : null;
  };
  const letGo = () => {
    held = null;
    frame.classList.remove("zf-dragging");
    mark("zf-target", null);
  };
  frame.onpointerdown = (event) => {
    if (event.button === 0) held = { pick: pickAt(event.target), x: event.clientX, y: event.clientY };
  };
  frame.onpointermove = (event) => {
    if (!held || !data.movable || held.pick?.dataset.kind !== "section") return;
    held.isDrag ||= Math.hypot(event.clientX - held.x, event.clientY - held.y) > DRAG_PX;
    frame.classList.toggle("zf-dragging", held.isDrag);
    if (held.isDrag) mark("zf-target", targetOf(event));
  };
  frame.onpointerup = (event) => {
    if (!held) return;
    const onto = held.isDrag && targetOf(event);
    // A press on the frame itself is on its scroll bar.
    if (event.target !== frame) send(onto ? "move" : "pick", held.pick, onto);
    letGo();
  };
  frame.onpointerleave = frame.onpointercancel = letGo;
  frame.onkeydown = (event) => {
    const action = { Enter: "pick", " ": "pick", Delete: "delete", Escape: "pick" }[event.key];
    const pick = pickAt(event.target);
    if (!action || !pick) return;
    event.preventDefault();
    send(action, event.key === "Escape" ? null : pick);
  };
}
