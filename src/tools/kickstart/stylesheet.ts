export const STYLESHEET = `:root {
  color-scheme: light dark;
  --text: light-dark(#1d232a, #e6e9ed);
  --muted: light-dark(#5d6773, #9aa4b0);
  --page: light-dark(#f6f7f9, #14171b);
  --card: light-dark(#fff, #1c2026);
  --line: light-dark(#d5dae1, #2e353e);
  --accent: light-dark(#0b6580, #6cc5e0);
  --danger: light-dark(#b3261e, #ff8a80);
}

body {
  max-width: 46rem;
  margin: 4rem auto;
  padding: 0 1.5rem;
  background: var(--page);
  color: var(--text);
  font-family: system-ui, sans-serif;
  line-height: 1.5;
  overflow-wrap: anywhere;
}

a {
  color: var(--accent);
}

h2 {
  margin: 2rem 0 0.5rem;
  font-size: 1.15rem;
}

pre,
.flashmessages {
  padding: 0.75rem 1rem;
  border-left: 3px solid var(--accent);
  background: var(--card);
  list-style: none;
  white-space: pre-wrap;
}

.flashmessages:has(.flashmessages-error) {
  border-color: var(--danger);
}

table {
  width: 100%;
  border-collapse: collapse;
}

th,
td {
  padding: 0.5rem 1rem 0.5rem 0;
  border-bottom: 1px solid var(--line);
  text-align: left;
}

th,
dt,
label {
  color: var(--muted);
  font-size: 0.9rem;
  font-weight: 600;
}

dd,
.field {
  margin: 0 0 1rem;
}

.tag {
  margin-right: 0.5rem;
}

.field label {
  display: block;
}

.field :is(input:not([type='checkbox']), textarea, select) {
  box-sizing: border-box;
  width: 100%;
  padding: 0.5rem;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: var(--card);
  font: inherit;
}

.field:has(.error) :is(input, textarea, select)[aria-invalid] {
  border-color: var(--danger);
}

.error {
  margin: 0.25rem 0 0;
  color: var(--danger);
}

.actions {
  display: flex;
  gap: 1rem;
  align-items: center;
  margin-top: 1.5rem;
}

button,
.button {
  padding: 0.5rem 1rem;
  border: 0;
  border-radius: 4px;
  background: var(--accent);
  color: var(--card);
  font: inherit;
  text-decoration: none;
  cursor: pointer;
}

button.danger {
  background: var(--danger);
}
`;
