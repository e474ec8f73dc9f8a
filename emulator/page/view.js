// @ts-check
// Whatever the host or the panel sent goes into the page as text, never as markup.

/** @typedef {{time: number, from: string, damaged: boolean, text: string}} Message */
/** @typedef {{evidence: string, text: string}} Finding */
/**
 * @typedef {{title: string, started: number, keyCount: number, keysAreAscii: boolean,
 *   screen: number, messageCount: number, findingCount: number, messages: Message[],
 *   findings: Finding[]}} News
 */

const POLL_MS = 80;
const RETRY_MS = 1000;
const MOST_LINES = 2000;

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const screen = /** @type {HTMLImageElement} */ (element("screen"));

/** @type {News | undefined} */
let seen;
/** @type {Promise<unknown>} */
let lastPost = Promise.resolve();
let isDown = false;
let isMovePending = false;

/**
 * One at a time, so that a release cannot overtake its press.
 * @param {() => string} path
 */
function post(path) {
  lastPost = lastPost.then(() => fetch(path(), { method: "POST" })).catch(() => {});
}

/** @type {(event: PointerEvent) => {x: number, y: number}} */
function pointOf(event) {
  const box = screen.getBoundingClientRect();
  /** @type {(offset: number, shown: number, size: number) => number} */
  const scale = (offset, shown, size) =>
    Math.max(0, Math.min(size - 1, Math.floor((offset * size) / shown)));
  return {
    x: scale(event.clientX - box.left, box.width, screen.naturalWidth),
    y: scale(event.clientY - box.top, box.height, screen.naturalHeight),
  };
}

/** @type {{x: number, y: number}} */
let pointer = { x: 0, y: 0 };

screen.addEventListener("pointerdown", (event) => {
  const { x, y } = pointOf(event);
  if (event.button === 0) {
    isDown = true;
    screen.setPointerCapture(event.pointerId);
    post(() => `press?x=${x}&y=${y}`);
  }
});

screen.addEventListener("pointermove", (event) => {
  const point = pointOf(event);
  element("pointer").textContent = `${point.x} ${point.y}`;
  pointer = isDown ? point : pointer;
  if (isDown && !isMovePending) {
    isMovePending = true;
    post(() => {
      isMovePending = false;
      return `press?x=${pointer.x}&y=${pointer.y}`;
    });
  }
});

screen.addEventListener("lostpointercapture", () => {
  isDown = false;
  post(() => "release");
});

screen.addEventListener("keydown", (event) => {
  /** @type {Record<string, string>} */
  const named = { Enter: "\r", Backspace: "\b" };
  const text = named[event.key] ?? event.key;
  if (seen?.keysAreAscii && text.length === 1 && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    post(() => `key?key=${text.charCodeAt(0)}`);
  }
});

/** @param {News} news */
function introduce(news) {
  document.title = `${news.title} - panelcheck`;
  element("title").textContent = news.title;
  if (news.keysAreAscii) {
    element("hint").textContent = "Click to touch; type while the panel's keyboard is open.";
  }
  for (let key = 0; key < news.keyCount && !news.keysAreAscii; key++) {
    const button = element("keys").appendChild(document.createElement("button"));
    button.textContent = String(key);
    button.addEventListener("click", () => post(() => `key?key=${key}`));
  }
}

/** @type {(className: string, text: string) => HTMLElement} */
function line(className, text) {
  return Object.assign(document.createElement("li"), { className, textContent: text });
}

/** @type {(message: Message) => HTMLElement} */
function messageLine(message) {
  const item = line(message.damaged ? "damaged" : message.from, message.text);
  item.prepend(
    Object.assign(document.createElement("time"), { textContent: message.time.toFixed(3) }),
  );
  return item;
}

/**
 * Follows the end of the list, unless the reader has scrolled away from it.
 * @type {(list: HTMLElement, lines: HTMLElement[]) => void}
 */
function append(list, lines) {
  const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 4;
  list.append(...lines);
  while (list.childElementCount > MOST_LINES) {
    list.firstElementChild?.remove();
  }
  if (isAtEnd && lines.length > 0) {
    list.scrollTop = list.scrollHeight;
  }
}

/** @param {News} news */
async function show(news) {
  if (!seen) {
    introduce(news);
  } else if (news.started !== seen.started) {
    location.reload();
  }
  const isChanged = news.screen !== seen?.screen;
  seen = news;
  append(element("traffic"), news.messages.map(messageLine));
  append(element("findings"), news.findings.map(({ evidence, text }) => line(evidence, text)));
  element("message-count").textContent = String(news.messageCount);
  element("finding-count").textContent = String(news.findingCount);
  if (isChanged) {
    screen.src = `screen.png?version=${news.screen}`;
    await screen.decode();
  }
}

async function poll() {
  let isLive = true;
  try {
    const query = `messages=${seen?.messageCount ?? 0}&findings=${seen?.findingCount ?? 0}`;
    await show(await (await fetch(`news?${query}`)).json());
  } catch {
    isLive = false;
  }
  element("status").textContent = isLive ? "live" : "the emulator has ended";
  element("status").className = isLive ? "" : "lost";
  setTimeout(poll, isLive ? POLL_MS : RETRY_MS);
}

poll();
