// Cuts a bundle into parts at the borders of its modules, and makes each a function that returns what others use of it.
// A part loads the earlier parts that it uses when it starts, and a later one when it first needs a name from it.
import { transform } from "esbuild";

/** `parts` has patterns of modules by name, in order. A module goes to the last that matches; the first must match all. */
export async function cut(bundle, parts) {
  const names = Object.keys(parts);
  const texts = names.map(() => "");
  const modules = bundle.split(/^(?=\/\/ \S+\.m?[jt]s$)/m);
  // The entry comes last. It waits until its part has returned, since later parts may use that one.
  modules.push(modules.pop().replace(/\n([^]*)/, "\nPromise.resolve().then(() => {\n$1});"));
  for (const module of modules) {
    const path = module.split("\n", 1)[0];
    texts[names.findLastIndex((name) => parts[name].test(path))] += module;
  }
  const declared = texts.map(declaredIn);
  const used = names.map(() => []);
  const bodies = [];
  for (const [own, text] of texts.entries()) {
    const foreign = declared.flatMap((list, part) => (part === own ? [] : list.map((name) => [name, part])));
    const imports = new Set();
    const loads = new Set();
    // Only free names are replaced, and within a bundle no two modules declare the same one.
    const define = Object.fromEntries(foreign.map(([name, part]) => [name, `$part${part}.${name}`]));
    const { code } = await transform(text, { define });
    const body = code.replace(/\$part(\d+)\.([\w$]+)/g, (_, part, name) => {
      if (!used[part].includes(name)) used[part].push(name);
      const [load, index] = [`$load("${names[part]}")`, used[part].indexOf(name)];
      loads.add(part < own ? `var $part${part} = ${load};` : `var $part${part};`);
      if (part > own) return `(($part${part} ??= ${load})[${index}])`;
      imports.add(`var $$${name} = $part${part}[${index}];`);
      return `$$${name}`;
    });
    bodies.push([...loads, ...imports, body].join("\n"));
  }
  const head = 'function (require, __filename, __dirname, $load) { "use strict";';
  return names.map((name, part) => [name, `${head}\n${bodies[part]}\nreturn [${used[part]}]; }`]);
}

/** esbuild starts a line with each declaration of a module, and gives classes and constants as `var`. */
function declaredIn(text) {
  const declarations = text.matchAll(/^(?:var|const|(?:async )?function\*?) ([\w$]+|[[{][^=]*)/gm);
  return [...declarations].flatMap(([, names]) => names.match(/[\w$]+/g));
}
