// A page is one function from its state to a tree of nodes. Names enter the tree as text only, never as markup.

/** Describes an element, as in h('button.primary', {onclick}, 'Save'). Children that are false or null are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const props = children[0]?.constructor === Object && !children[0].tag ? { ...children.shift() } : {};
  props.class = [...classes, props.class].filter(Boolean).join(' ') || null;
  return { tag: tag || 'div', props, children: shown(children) };
}

const shown = children => children.flat(Infinity).filter(child => child != null && child !== false);

let view = () => [];
let due = false;

export function mount(page) {
  view = page;
  redraw();
}

/** Has the page drawn again, once the running code has ended. Every handler in the tree does so by itself. */
export function redraw() {
  if (due) return;
  due = true;
  queueMicrotask(() => {
    try {
      patch(document.body, shown([view()]));
    } finally {
      due = false; // one faulty view must not freeze a page that holds unsaved work
    }
  });
}

// patch changes only what differs, so that focus, typing and scrolling survive.
function patch(parent, nodes) {
  nodes.forEach((node, i) => {
    let element = parent.childNodes[i];
    if (!element || element.made?.tag !== node.tag || element.made?.props.key !== node.props?.key) {
      const fresh = create(node, parent);
      if (element) element.replaceWith(fresh); else parent.append(fresh);
      element = fresh;
    }
    if (node.tag) update(element, node);
    else if (element.data !== String(node)) element.data = node;
  });
  while (parent.childNodes.length > nodes.length) parent.lastChild.remove();
}

function create(node, parent) {
  if (!node.tag) return document.createTextNode('');
  const drawing = node.tag === 'svg' || parent instanceof SVGElement;
  return drawing ? document.createElementNS('http://www.w3.org/2000/svg', node.tag) : document.createElement(node.tag);
}

function update(element, node) {
  const before = element.made?.props ?? {};
  patch(element, node.children);
  for (const name in { ...before, ...node.props }) {
    const value = node.props[name];
    if (name.startsWith('on')) element[name] = value && (event => { value(event); redraw(); });
    else if (name === 'style') Object.assign(element.style, value);
    else if (name === 'checked') element.checked = value;
    else if (name === 'value') { if (!isTyping(element) && element.value !== String(value ?? '')) element.value = value ?? ''; }
    else if (name === 'ref' || name === 'key' || value === before[name]) continue;
    else if (value == null || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith('aria-') ? '' : value);
  }
  element.made = node;
  node.props.ref?.(element);
}

/** A ref that scrolls its element into view, once for each reason. */
export const reveal = reason => element => {
  if (reason && element.revealed !== reason) queueMicrotask(() => element.scrollIntoView({ block: 'nearest' }));
  element.revealed = reason;
};

export const isTyping = (element = document.activeElement) =>
  element === document.activeElement && element.matches('input:not([type=range], [type=checkbox], [type=file])');
