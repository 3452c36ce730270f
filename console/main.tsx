import { createRoot } from 'react-dom/client';
import { App } from './shell/app.js';
import './styles/theme.css';
import './styles/shell.css';
import './styles/components.css';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
