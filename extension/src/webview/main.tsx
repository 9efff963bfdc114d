import '@vscode/codicons/dist/codicon.css';
import { render } from 'preact';
import { App } from './app';
import { restoreFocusOnReturn } from './focus';
import './styles/base.css';
import './styles/board.css';
import './styles/logic.css';
import './styles/memory.css';
import './styles/values.css';

restoreFocusOnReturn();
render(<App />, document.body);
