/** The part of a checkout's surface that takes the TypeScript compiler to see. */

import { basename, join } from "node:path";
import ts from "typescript";

/** `exports` is that of `package.json`. */
export function readSource(checkout: string, exports: Record<string, { types?: string }>) {
  const entries = Object.entries(exports).flatMap(([entry, { types }]) =>
    types ? [[entry, join(checkout, "src/exports", `${basename(types, ".d.ts")}.ts`)]] : [],
  );
  const { config } = ts.readConfigFile(join(checkout, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, checkout);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const own = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(join(checkout, "src")));
  return [
    ...entries.flatMap(([entry, file]) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
        .flatMap((symbol) => describe(checker, symbol))
        .map((line) => `export ${entry} ${line}`),
    ),
    ...own.flatMap((file) => mentionsIn(checker, file)),
  ];
}

/** A value, a type or both; with its members, and each number of arguments that it takes. */
function describe(checker: ts.TypeChecker, exported: ts.Symbol) {
  const { name } = exported;
  const isAlias = exported.flags & ts.SymbolFlags.Alias;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  const withMembers = (kind: string, type: ts.Type) => [
    `${kind} ${name}`,
    ...checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .map((member) => `${kind} ${name}.${member.name}`),
    ...argumentCounts(checker, type).map((count) => `${kind} ${name} takes ${count} arguments`),
  ];
  const isValue =
    symbol.flags & ts.SymbolFlags.Value &&
    !exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
  const isType = symbol.flags & ts.SymbolFlags.Type;
  return [
    ...(isValue ? withMembers("value", checker.getTypeOfSymbol(symbol)) : []),
    ...(isType ? withMembers("type", checker.getDeclaredTypeOfSymbol(symbol)) : []),
  ];
}

const isOurs = ({ declarations = [] }: ts.Symbol) =>
  !declarations.some((one) => one.getSourceFile().fileName.includes("/node_modules/"));

function argumentCounts(checker: ts.TypeChecker, type: ts.Type) {
  return [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => {
    const all = signature.parameters.map(({ valueDeclaration }) => valueDeclaration);
    const least = all.filter((one) => !checker.isOptionalParameter(one)).length;
    return Array.from({ length: all.length - least + 1 }, (_, extra) => least + extra);
  });
}

/** Each error reason, and each variable of ours that is read without being a flag's. */
function mentionsIn(checker: ts.TypeChecker, node: ts.Node) {
  if (ts.isStringLiteral(node) && /^[A-Z_]+$/.test(node.text)) {
    return roleOf(checker, node) === "reason" ? [`reason ${node.text}`] : [];
  }
  if (ts.isPropertyAccessExpression(node) && /^(BOOKSTORE|MONGODB)_/.test(node.name.text)) {
    return [`variable ${node.name.text}`];
  }
  const found: string[] = [];
  node.forEachChild((child) => void found.push(...mentionsIn(checker, child)));
  return found;
}

/** The name of the property or parameter that a value is given to. */
function roleOf(checker: ts.TypeChecker, value: ts.Expression) {
  const { parent } = value;
  if (ts.isPropertyAssignment(parent)) return parent.name.getText();
  if (ts.isConditionalExpression(parent)) return roleOf(checker, parent);
  if (!ts.isCallExpression(parent)) return undefined;
  return checker.getResolvedSignature(parent)?.parameters[parent.arguments.indexOf(value)]?.name;
}
