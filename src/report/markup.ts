/** HTML or SVG text. Only the `markup` tag makes it, so users' text cannot become markup by accident. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, i) => part + render(values[i])).join(""));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(render).join("");
  if (typeof content === "number") return String(Math.round(content * 100) / 100);
  return content
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2126; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; overflow-wrap: anywhere } h2 { font-size: 1.2rem; margin-top: 2.2rem; overflow-wrap: anywhere }
table { border-collapse: collapse } th, td { padding: .3rem .8rem; border-bottom: 1px solid #d9dee3; text-align: left }
.number { text-align: right; font-variant-numeric: tabular-nums }
code, pre { font: 14px/1.5 ui-monospace, monospace } pre { background: #f4f6f8; padding: .8rem 1rem; overflow-x: auto }
.wide { overflow-x: auto } .plots { display: flex; flex-wrap: wrap; gap: 1rem }
.secure { color: #17692f; font-weight: 600 } .attack, .wrong { color: #b3261e; font-weight: 600 }
.unknown, .possible-attack, .unchecked { color: #855c00; font-weight: 600 } .quiet { color: #5b6670 }
summary { cursor: pointer; margin: .6rem 0 }`);

/** A page that loads nothing and runs no script. */
export function page(title: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
${body}
</html>
`.text;
}
