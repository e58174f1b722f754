// The part of a plane that a canvas shows, and moving it by mouse, wheel and touch.

/** A pointer that has moved fewer pixels than this has clicked. */
const CLICK_SLACK = 5;
const LARGEST_SCALE = 120;

export class Viewport {
  /** `camera` has the point at the centre and the pixels to a unit, and is changed in place. */
  constructor(canvas, camera, { draw, hover, click }) {
    Object.assign(this, { canvas, camera, draw, isWaiting: false });
    let [isDown, travelled] = [false, 0];
    canvas.addEventListener("pointerdown", (event) => {
      [isDown, travelled] = [true, 0];
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!isDown) return hover(event.offsetX, event.offsetY);
      travelled += Math.hypot(event.movementX, event.movementY);
      this.pan(-event.movementX, -event.movementY);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (isDown && travelled < CLICK_SLACK) click(event.offsetX, event.offsetY);
      isDown = false;
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.003)), event.offsetX, event.offsetY);
    }, { passive: false });
  }

  toScreen(x, y) {
    const { camera, canvas } = this;
    return [(x - camera.x) * camera.scale + canvas.clientWidth / 2, (y - camera.y) * camera.scale + canvas.clientHeight / 2];
  }

  toPlane(left, top) {
    const { camera, canvas } = this;
    return [(left - canvas.clientWidth / 2) / camera.scale + camera.x, (top - canvas.clientHeight / 2) / camera.scale + camera.y];
  }

  pan(right, down) {
    this.camera.x += right / this.camera.scale;
    this.camera.y += down / this.camera.scale;
    this.redraw();
  }

  /** The point under the given pixel stays there. */
  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const [x, y] = this.toPlane(left, top);
    this.camera.scale = Math.min(LARGEST_SCALE, Math.max(0.05, this.camera.scale * factor));
    const [newLeft, newTop] = this.toScreen(x, y);
    this.pan(newLeft - left, newTop - top);
  }

  /** Shows a rectangle whole. */
  fit({ left, right, top, bottom }) {
    const scale = 0.94 * Math.min(this.canvas.clientWidth / (right - left + 2), this.canvas.clientHeight / (bottom - top + 2));
    Object.assign(this.camera, { x: (left + right) / 2, y: (top + bottom) / 2, scale: Math.min(LARGEST_SCALE, scale) });
    this.redraw();
  }

  /** Once a frame at most. */
  redraw() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    requestAnimationFrame(() => {
      this.isWaiting = false;
      const { canvas } = this;
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      const context = canvas.getContext("2d");
      context.scale(devicePixelRatio, devicePixelRatio);
      this.draw(context);
    });
  }
}
