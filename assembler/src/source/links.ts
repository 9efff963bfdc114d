/** Quick looks at which other files a source needs, without assembling it. */

function listed(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].flatMap(([, names]) => names.toUpperCase().match(/[\w?$]+/g) ?? []);
}

export function includedNames(text: string): string[] {
  const lines = /^[ \t]*(?:[$#][ \t]*|\.)?(?:include|inc(?=[ \t]*")|ic(?=\())\b[ \t("'<]*([^\n;"'>]{1,260})/gim;
  return [...text.matchAll(lines)].map(([, name]) => name.replace(/\)[^)]*$/, '').trim());
}

/** In upper case. */
export function publicNames(text: string): string[] {
  const global = listed(text, /^[ \t]*\.globl[ \t]+([^;\n]+)/gim);
  const defined = new Set(global.length > 0 ? listed(text, /^[ \t]*([\w$]+)[ \t]*[:=]/gm) : []);
  return [
    ...listed(text, /^[ \t]*public[ \t]+([^;/\n]+)/gim),
    ...listed(text, /^[ \t]*([\w$]+)[ \t]*(?:::|==)/gm),
    ...global.filter((name) => defined.has(name)),
  ];
}

/** In upper case. */
export function externalNames(text: string): string[] {
  return listed(text, /^[ \t]*(?:exte?rn|\.globl)[ \t]+([^;/\n]+)/gim);
}
