// Steps through each orchestrator on the page. The data is that of walk.go.
"use strict";

/**
 * @typedef {{ node: number, verdict: string, request: number, next: number[] }} Position
 * @typedef {{ service: string, action: string, cost: string, outcomes: { state: string, chance?: string }[] }} Ask
 * @typedef {{ positions: Position[], requests: Ask[] }} Walk
 * @typedef {{ position: number, cost: number }} Visit
 */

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

class Stepper {
  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    /** @type {Walk} */
    this.walk = JSON.parse(this.part("script").textContent);
    /** @type {Visit} */
    this.here = { position: 0, cost: 0 };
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

  /** @returns {Position | undefined} Nothing where the walk was cut. */
  get position() {
    return this.walk.positions[this.here.position];
  }

  /** @returns {Ask | undefined} Nothing where the walk ends. */
  get request() {
    return this.position?.next.length ? this.walk.requests[this.position.request] : undefined;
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
    const [outcome, next] = [request?.outcomes[index], this.position?.next[index]];
    if (!request || !outcome || next === undefined) {
      return;
    }
    this.part(".history").append(element("li", element("code", `${request.service}.${request.action} -> ${outcome.state}`)));
    this.past.push(this.here);
    this.here = { position: next, cost: this.here.cost + Number(request.cost) };
    this.moved();
  }

  /** @param {number} steps */
  back(steps) {
    for (; steps > 0; steps--) {
      this.here = this.past.pop() ?? this.here;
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
    const { position, request } = this;
    this.part(".steps").textContent = String(this.past.length);
    this.part(".cost").textContent = String(Number(this.here.cost.toPrecision(10)));
    this.part(".panel").className = `panel ${position?.verdict ?? "unknown"}`;
    this.part(".prompt").replaceChildren(...this.prompt());
    this.part(".outlook").textContent = (position && request && outlooks[position.verdict]) ?? "";
    this.part(".outcomes").replaceChildren(...(request?.outcomes ?? []).map((outcome, index) => {
      const button = element("button", element("kbd", String(index + 1)), element("code", outcome.state));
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
    const { position, request } = this;
    if (request) {
      const [service, action] = [element("code", request.service), element("code", request.action)];
      return ["Ask ", service, " for ", action, `, at a cost of ${Number(Number(request.cost).toPrecision(6))}. Where does it land?`];
    }
    if (!position) {
      return ["The page's walk is cut here. ", element("code", "compc run"), " walks all of the orchestrator."];
    }
    return [element("strong", position.verdict === "impossible" ? "The run has failed." : "The run has succeeded.")];
  }

  highlight() {
    this.section.querySelector(".current")?.classList.remove("current");
    const node = this.position && this.section.querySelector(`[data-node="${this.position.node}"]`);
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
