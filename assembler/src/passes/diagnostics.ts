import { LIMITS } from '../limits';
import { plainSpan, type Report } from '../problems';
import type { Diagnostic } from '../types';
import type { Pass } from './pass';

/** What an undecided IF leaves out would be missed everywhere, so then only its causes are given, each once. */
function relevantReports({ reports, undecided, stopped }: Pass): readonly Report[] {
  if (undecided.length === 0 || stopped) return reports;
  const byName = undecided.map((report) => ['text' in report.span ? report.span.text : report, report] as const);
  return [...new Map(byName.reverse()).values()];
}

/** The pass's reports in the order of the source. A fault in a macro is given once, with the call that met it. */
export function diagnosticsOf(pass: Pass): Diagnostic[] {
  const diagnostics = new Map<string, Diagnostic>();
  const errorsFirst = relevantReports(pass).toSorted(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  for (const { severity, span, calls, wording } of errorsFirst) {
    const place = `${span.file}:${span.line}:${span.start}:${span.end}`;
    if (diagnostics.has(place)) continue;
    if (diagnostics.size === LIMITS.diagnostics) {
      const message = `There are more than ${LIMITS.diagnostics} problems. The rest are not shown.`;
      diagnostics.set(place, { ...plainSpan(span), severity, message });
      break;
    }
    const { message, fix, related = [] } = typeof wording === 'function' ? wording() : wording;
    const callers = calls.map((call) => ({ ...plainSpan(call), message: `In this call of ${call.macro}` }));
    // Text that a macro or #define put together cannot be mended in place.
    const mendable = !('pasted' in span && span.pasted);
    diagnostics.set(place, {
      ...plainSpan(span),
      severity,
      message,
      ...(fix && mendable && { fix }),
      ...(related.length + callers.length > 0 && { related: [...related, ...callers] }),
    });
  }
  const order = [...pass.files];
  return [...diagnostics.values()].sort(
    (a, b) => order.indexOf(a.file) - order.indexOf(b.file) || a.line - b.line || a.start - b.start,
  );
}
