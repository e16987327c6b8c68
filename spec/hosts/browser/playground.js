// Uses the playground in a frame, as a person would, and gives the code that it copied.
/* global document, DataTransfer */
import inputs from "./inputs.js";

const frame = Object.assign(document.createElement("iframe"), { width: 1300, height: 800 });
frame.src = inputs.folder;
await new Promise((done) => (document.body.appendChild(frame).onload = done));
const page = frame.contentDocument;
const pause = () => new Promise((done) => setTimeout(done, 50));

async function find(selector, text = "") {
  for (;;) {
    await pause();
    const found = [...page.querySelectorAll(selector)].find((it) => it.textContent.includes(text));
    if (found) return found;
  }
}

/** Or the message, if the request is refused. */
async function code() {
  const outcome = await find(".good, [role=alert]");
  if (outcome.role === "alert") return outcome.textContent;
  await find(".tok-comment");
  return new Promise((done) => {
    frame.contentWindow.navigator.clipboard.writeText = done;
    page.querySelector(".output .copy").click();
  });
}

function type(command) {
  const input = page.querySelector(".command input");
  input.value = command;
  input.dispatchEvent(new Event("input"));
}

(await find(".front circle", "4 additions")).dispatchEvent(new Event("click"));
const picked = await code();

const started = [];
for (const link of page.querySelectorAll("nav a")) {
  link.click();
  await find("[aria-current=true]", link.textContent);
  started.push(await code());
}

type(inputs.longSearch);
await find("[role=status]", "searching for");
(await find("button", "Stop")).click();
await find("button", "Start again");

const typed = [];
for (const command of inputs.commands) {
  type(command);
  typed.push(await code());
}

type("fir");
await find("[role=alert]");
const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File(["1,2,1"], "h.csv"));
const drop = Object.assign(new Event("drop", { bubbles: true }), { dataTransfer });
page.querySelector("#field-taps").dispatchEvent(drop);
await find("svg", "gain in dB");

export default { picked, started, typed, dropped: await code() };
