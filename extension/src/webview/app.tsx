import type { JSX } from 'preact';
import { useEffect, useReducer, useState } from 'preact/hooks';
import { Board } from './board/board';
import { listen, request, send } from './connection';
import { Icon, IconButton } from './controls';
import { LogicAnalyser } from './logic/logic-analyser';
import { MemoryEditor } from './memory/memory-editor';
import { Section } from './section';
import { SessionContext, useRepeatedRequest, type Session } from './session';
import { StatusBar } from './status-bar';
import { LiveValues } from './values/live-values';

const REFRESH_MILLIS = 100;

export function App(): JSX.Element {
  const [{ run, lastRun, visible }, setState] = useState<{ run?: string; lastRun?: string; visible?: boolean }>({});
  const [revision, refresh] = useReducer<number, void>((count) => count + 1, 0);
  const [refusal, setRefusal] = useState<string>();
  const active = run !== undefined && visible === true;
  const status = useRepeatedRequest('probe51/status', active ? {} : undefined, revision);
  const running = active && status?.running === true;

  useEffect(() => {
    const stopListening = listen('state', (state) => {
      setState((earlier) => ({ ...state, lastRun: state.run ?? earlier.lastRun }));
      refresh();
    });
    send({ type: 'ready' });
    return stopListening;
  }, []);
  useEffect(() => setRefusal(undefined), [run]);
  useEffect(() => {
    const timer = running ? setInterval(refresh, REFRESH_MILLIS) : undefined;
    return () => clearInterval(timer);
  }, [running]);

  const act: Session['act'] = async (command, args) => {
    try {
      const answer = await request(command, args);
      setRefusal(undefined);
      return answer;
    } catch (error) {
      setRefusal((error as Error).message);
      return undefined;
    } finally {
      refresh();
    }
  };

  if (!status) {
    return (
      <div class="welcome">
        <Icon name="chip" />
        <p>
          Open an 8051 program and press <kbd>F5</kbd> to see its chip here.
        </p>
      </div>
    );
  }
  return (
    <SessionContext.Provider value={{ active, running, revision, act }}>
      <header>
        <StatusBar status={status} ended={run === undefined} />
        {refusal !== undefined && (
          <div class="refusal" role="alert">
            <Icon name="warning" />
            <span>{refusal}</span>
            <IconButton icon="close" label="Dismiss" onClick={() => setRefusal(undefined)} />
          </div>
        )}
      </header>
      <main key={lastRun} class={run === undefined ? 'ended' : undefined}>
        <Section id="board" title="Board" startsOpen>
          <Board />
        </Section>
        <Section id="logic" title="Logic Analyser" startsOpen>
          <LogicAnalyser />
        </Section>
        <Section id="values" title="Live Values">
          <LiveValues />
        </Section>
        <Section id="memory" title="Memory">
          <MemoryEditor spaces={status.spaces} />
        </Section>
      </main>
    </SessionContext.Provider>
  );
}
