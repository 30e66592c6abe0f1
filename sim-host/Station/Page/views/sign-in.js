import { post } from '../kit/api.js';
import { h } from '../kit/dom.js';
import { button, field, form, select } from '../kit/forms.js';

export function signIn(onSignedIn) {
  const problem = h('p.problem', { role: 'alert' });
  const submit = login => post('login', login).then(onSignedIn, refusal => (problem.textContent = refusal.message));
  return {
    element: h(
      'section.card.sign-in',
      form(
        submit,
        h('h1', 'Sign in'),
        field(
          'As',
          select('user', [
            ['viewer', 'Viewer: can look and download'],
            ['operator', 'Operator: can command reactors'],
          ]),
        ),
        field('Password', h('input', { name: 'password', type: 'password', required: true, autocomplete: 'current-password' })),
        problem,
        button('Sign in', null, { viewers: true, look: 'primary' }),
      ),
    ),
  };
}
