import type { Diagnostic } from "../index.js";
import { byId, element } from "./dom.js";
import type { Answer } from "./messages.js";

type Reveal = (line: number, column?: number) => void;

/** The list of errors and warnings. Those in the file called `name` lead to their line. */
export function showDiagnostics(diagnostics: readonly Diagnostic[], name: string, reveal: Reveal): void {
  const items = diagnostics.map(({ file, line, column, severity, message }) => {
    const place = element(file === name ? "button" : "span", "place", `${file === name ? "line" : file} ${line}`);
    if (file === name) place.onclick = (): void => reveal(line, column);
    return element("li", severity, place, ` ${severity}: ${message}`);
  });
  byId("diagnostics").replaceChildren(...items);
}

/** One section for each query, filled in as its verdict comes. */
export class Results {
  private readonly list = byId("answers");
  private sections: HTMLElement[] = [];

  constructor(private readonly reveal: Reveal) {}

  expect(headings: readonly string[]): void {
    this.sections = headings.map((heading) => element("section", "pending", title(heading, "waiting", "pending")));
    this.list.replaceChildren(...this.sections);
    this.list.classList.remove("stale");
  }

  show({ position, heading, verdict, backing, notes, story, drawing }: Answer): void {
    const section = this.sections[position];
    section.className = "";
    section.replaceChildren(
      title(heading, verdict, verdict),
      element("p", "quiet", backing),
      ...notes.map((note) => element(note.includes("\n") ? "pre" : "p", "quiet", note)),
    );
    if (!drawing) return;
    const text = element("pre", "", story.join("\n"));
    section.append(this.chart(drawing), element("details", "", element("summary", "", "As text"), text));
  }

  assume(assumptions: readonly string[]): void {
    if (assumptions.length === 0) return;
    const items = assumptions.map((line) => element("li", "", line));
    this.list.append(element("section", "", element("h2", "", "Assumed"), element("ul", "quiet", ...items)));
  }

  /** A query without a verdict by now will get none. */
  close(): void {
    for (const badge of this.list.querySelectorAll(".pending .verdict")) {
      badge.textContent = "unknown";
      badge.className = "verdict unknown";
    }
  }

  /** The verdicts are about a text or options that have changed. */
  outdate(): boolean {
    this.list.classList.add("stale");
    return this.sections.length > 0;
  }

  /** The prover escapes all of the model's text in a drawing, and the page's policy would run no script in it. */
  private chart(drawing: string): HTMLElement {
    const svg = new DOMParser().parseFromString(drawing, "image/svg+xml").documentElement;
    svg.setAttribute("role", "group");
    // It shrinks to fit, but not so far that it cannot be read.
    svg.setAttribute("style", `min-width: ${0.7 * Number(svg.getAttribute("width"))}px`);
    for (const step of svg.querySelectorAll<SVGElement>("[data-line]")) {
      const line = Number(step.dataset.line);
      step.setAttribute("tabindex", "0");
      step.setAttribute("role", "link");
      step.setAttribute("aria-description", `shows line ${line}`);
      step.addEventListener("click", () => this.reveal(line));
      step.addEventListener("keydown", (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        this.reveal(line);
      });
    }
    return element("div", "chart", svg);
  }
}

function title(heading: string, verdict: string, className: string): HTMLElement {
  return element("h2", "", element("span", `verdict ${className}`, verdict), " ", element("code", "", heading));
}
