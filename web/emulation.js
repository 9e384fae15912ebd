// When Chromium emulates a phone, it reports an element's size in the real screen's pixels but the
// pointer in the phone's. winit believes both, so the sandbox would be magnified and miss each touch.

const PROPERTY = "devicePixelContentBoxSize";
const real = Object.getOwnPropertyDescriptor(ResizeObserverEntry.prototype, PROPERTY)?.get;

if (real) {
  Object.defineProperty(ResizeObserverEntry.prototype, PROPERTY, {
    /** @this {ResizeObserverEntry} */
    get() {
      const reported = real.call(this);
      const inlineSize = Math.round(this.contentRect.width * devicePixelRatio);
      const blockSize = Math.round(this.contentRect.height * devicePixelRatio);
      const isTrue = Math.abs(reported[0].inlineSize - inlineSize) <= 2;
      return isTrue ? reported : [{ inlineSize, blockSize }];
    },
  });
}
