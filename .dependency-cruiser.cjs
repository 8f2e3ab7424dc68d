// A folder imports only from the rows below its own. docs/architecture.md says what each holds.
const SOURCE = [
  ["cli", "playground"],
  ["bench"],
  ["node"],
  ["index.ts"],
  ["verify"],
  ["lang"],
  ["report"],
  ["search"],
  ["check", "attacker"],
  ["evidence"],
  ["model"],
  ["algebra"],
  ["logic"],
  ["base"],
];
const SEARCH = [
  ["portfolio"],
  ["strategies"],
  ["transformations", "classes", "correspondence"],
  ["calculi", "horn"],
  ["saturation"],
  ["ground", "sat"],
  ["core"],
];

const layers = (root, rows) =>
  rows.flatMap((row, height) =>
    row.map((folder) => ({
      name: `layer-${folder}`,
      severity: "error",
      from: { path: `^${root}/${folder}(/|$)` },
      to: {
        path: `^${root}/`,
        pathNot: `^${root}/(${[folder, "generated", ...rows.slice(height + 1).flat()].join("|")})(/|$)`,
      },
    })),
  );

module.exports = {
  forbidden: [
    ...layers("src", SOURCE),
    ...layers("src/search", SEARCH),
    {
      name: "no-language-imports-another",
      severity: "error",
      from: { path: "^src/lang/([^/]+)/" },
      to: { path: "^src/lang/", pathNot: "^src/lang/($1|common)/" },
    },
    {
      name: "rows-stay-behind-problem",
      severity: "error",
      from: { pathNot: "^src/logic/rows/" },
      to: { path: "^src/logic/rows/", pathNot: "/rows\\.ts$" },
    },
    {
      name: "every-folder-has-a-row",
      severity: "error",
      from: { path: "^src/", pathNot: `^src/(${[...SOURCE.flat(), "generated"].join("|")})(/|$)` },
      to: {},
    },
    {
      name: "no-circles-of-folders",
      severity: "error",
      scope: "folder",
      from: { path: "^src/" },
      to: { circular: true },
    },
  ],
  options: { parser: "swc", includeOnly: "^src/", doNotFollow: "^src/generated/" },
};
