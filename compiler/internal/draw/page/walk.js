// Steps through each orchestrator on the page. The data is that of walk.go.
"use strict";

/**
 * @typedef {{ service: string, action: string, hook: string }} Ask
 * @typedef {{ amounts: string[], outcomes: { word: number, state: number, chance?: string }[] }} Move
 * @typedef {{
 *   start: number, slots: number[], nodes: number[][], requests: Ask[], moves: Record<number, Move>[],
 *   words: string[], totals: string[], cost: number,
 * }} Walk
 * @typedef {{ node: number, totals: number[], changes: [number, number][] }} Visit
 */

// The kinds of node, the verdicts, and the places in a node's array.
const [ASK, RECALL, STORE, SUCCESS] = [0, 1, 2, 3];
const verdicts = ["unknown", "impossible", "possible", "almost_sure", "realizable"];
const [KIND, OUTLOOK, SLOT, DETAIL, EDGES] = [0, 1, 2, 3, 4];

/** @type {Record<string, string>} */
const outlooks = {
  realizable: "From here it succeeds, whatever the outcomes.",
  almost_sure: "From here it succeeds, unless bad outcomes keep coming for ever.",
  possible: "From here it may succeed or fail.",
  impossible: "From here it cannot succeed.",
};

/**
 * Makes an element. Strings among its children stay text.
 * @param {string} tag
 * @param {...(string | Node)} children
 * @returns {HTMLElement}
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Returns the node that follows a report or a recalled value.
 * @param {number[]} node
 * @param {number | undefined} word
 * @returns {number | undefined}
 */
function follow(node, word) {
  for (let at = EDGES; at < node.length; at += 2) {
    if (node[at] === word) {
      return node[at + 1];
    }
  }
  return node[KIND] === RECALL ? node[DETAIL] : undefined;
}

/**
 * @param {number | string | undefined} amount
 * @param {number} digits
 */
function figure(amount, digits) {
  return String(Number(Number(amount).toPrecision(digits)));
}

class Stepper {
  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    /** @type {Walk} */
    this.walk = JSON.parse(this.part("script").textContent);
    /** @type {Visit} */
    this.here = { node: this.walk.start, totals: this.walk.totals.map(() => 0), changes: [] };
    this.advance();
    /** @type {Visit[]} */
    this.past = [];
    this.part(".back").addEventListener("click", () => this.back(1));
    this.part(".restart").addEventListener("click", () => this.back(this.past.length));
    section.addEventListener("keydown", (event) => this.press(event));
    this.show();
  }

  /**
   * @param {string} selector
   * @returns {HTMLElement}
   */
  part(selector) {
    return /** @type {HTMLElement} */ (this.section.querySelector(selector));
  }

  /** @returns {number[]} An empty one where the walk was cut. */
  get node() {
    return this.walk.nodes[this.here.node] ?? [];
  }

  /** @returns {Ask & Move | undefined} Nothing where the walk ends. */
  get request() {
    const [kind, , slot = 0, index = 0] = this.node;
    const [ask, move] = [this.walk.requests[index], this.walk.moves[index]?.[this.walk.slots[slot] ?? 0]];
    return kind === ASK && ask && move ? { ...ask, ...move } : undefined;
  }

  /**
   * Changes the slot of the current node, and notes how to undo that.
   * @param {number} value
   */
  set(value) {
    const slot = this.node[SLOT] ?? 0;
    this.here.changes.push([slot, this.walk.slots[slot] ?? 0]);
    this.walk.slots[slot] = value;
  }

  /** Passes the nodes that recall and store. */
  advance() {
    for (let node = this.node; node[KIND] === RECALL || node[KIND] === STORE; node = this.node) {
      if (node[KIND] === STORE) {
        this.set(node[EDGES] ?? 0);
      }
      this.here.node = follow(node, this.walk.slots[node[SLOT] ?? 0]) ?? -1;
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (/^[1-9]$/.test(event.key)) {
      this.choose(Number(event.key) - 1);
    } else if (event.key === "Backspace") {
      this.back(1);
    } else if (event.key.toLowerCase() === "r") {
      this.back(this.past.length);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {number} index */
  choose(index) {
    const request = this.request;
    const outcome = request?.outcomes[index];
    if (!request || !outcome) {
      return;
    }
    this.part(".history").append(element("li", element("code", `${request.service}.${request.action} -> ${this.walk.words[outcome.word]}`)));
    this.past.push(this.here);
    this.here = { node: this.here.node, totals: this.here.totals.map((total, i) => total + Number(request.amounts[i])), changes: [] };
    this.set(outcome.state);
    this.here.node = follow(this.node, outcome.word) ?? -1;
    this.advance();
    this.moved();
  }

  /** @param {number} steps */
  back(steps) {
    for (const visit of this.past.splice(Math.max(0, this.past.length - steps)).reverse()) {
      for (const [slot, value] of this.here.changes.reverse()) {
        this.walk.slots[slot] = value;
      }
      this.here = visit;
      this.part(".history").lastElementChild?.remove();
    }
    this.moved();
  }

  moved() {
    this.show();
    this.part(".history").scrollTop = this.part(".history").scrollHeight;
    // The button that had the focus may be gone or disabled, and the keys need it here.
    this.part(this.request ? ".outcomes button" : ".restart").focus({ preventScroll: true });
  }

  show() {
    const request = this.request;
    const verdict = verdicts[this.node[OUTLOOK] ?? 0] ?? "";
    this.part(".steps").textContent = String(this.past.length);
    for (const [i, total] of this.section.querySelectorAll(".total").entries()) {
      total.textContent = figure(this.here.totals[i], 10);
    }
    this.part(".panel").className = `panel ${verdict}`;
    this.part(".prompt").replaceChildren(...this.prompt());
    this.part(".outlook").textContent = (request && outlooks[verdict]) ?? "";
    this.part(".outcomes").replaceChildren(...(request?.outcomes ?? []).map((outcome, index) => {
      const button = element("button", element("kbd", String(index + 1)), element("code", this.walk.words[outcome.word] ?? ""));
      if (outcome.chance) {
        button.append(element("span", `chance ${outcome.chance}`));
      }
      button.addEventListener("click", () => this.choose(index));
      return button;
    }));
    for (const control of [".back", ".restart"]) {
      this.part(control).toggleAttribute("disabled", this.past.length === 0);
    }
    this.highlight();
  }

  /** @returns {(string | Node)[]} */
  prompt() {
    const request = this.request;
    if (request) {
      const [service, action] = [element("code", request.service), element("code", request.action)];
      return ["Ask ", service, " for ", action, `, at a cost of ${figure(request.amounts[this.walk.cost], 6)}. Where does it land?`];
    }
    if ((this.node[KIND] ?? ASK) === ASK) {
      return ["The page's walk is cut here. ", element("code", "compc run"), " walks all of the orchestrator."];
    }
    return [element("strong", this.node[KIND] === SUCCESS ? "The run has succeeded." : "The run has failed.")];
  }

  highlight() {
    this.section.querySelector(".current")?.classList.remove("current");
    // In the picture of one run, a card stands for its action wherever that comes.
    const cards = [...this.section.querySelectorAll("[data-action]")];
    const hook = this.request?.hook;
    const node = this.section.querySelector(`[data-node="${this.here.node}"]`)
      ?? cards.find((card) => card.getAttribute("data-action") === hook)?.querySelector(".node");
    this.part(".beyond").hidden = Boolean(node);
    if (node) {
      node.classList.add("current");
      // Only the picture scrolls, so the buttons stay under the pointer.
      const figure = this.part("figure");
      const [inner, outer] = [node.getBoundingClientRect(), figure.getBoundingClientRect()];
      figure.scrollBy(inner.x + inner.width / 2 - outer.x - outer.width / 2, inner.y + inner.height / 2 - outer.y - outer.height / 2);
    }
  }
}

for (const panel of document.querySelectorAll(".panel")) {
  new Stepper(/** @type {HTMLElement} */ (panel.closest(".walk")));
}
