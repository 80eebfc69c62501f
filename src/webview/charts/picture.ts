import { readTheme } from './theme';

const PIXEL_RATIO = 2;
const MARGIN = 16;
const CAPTION_HEIGHT = 22;

/** Every chart on the page under its caption, as one PNG in base 64. */
export function pictureOfCharts(): string {
  let [x, y, rowTop, width, height] = [MARGIN, MARGIN, -Infinity, 0, MARGIN];
  // The rows are those of the page, where an enlarged chart stands above its neighbours.
  const topOf = (chart: Element): number => Math.round(chart.getBoundingClientRect().top);
  const charts = [...document.querySelectorAll<HTMLCanvasElement>('figure canvas')].sort((a, b) => topOf(a) - topOf(b));
  const placed = charts.map((chart) => {
    const top = topOf(chart);
    if (Math.abs(top - rowTop) > 1) [x, y, rowTop] = [MARGIN, height, top];
    const place = { chart, x, y };
    x += chart.clientWidth + MARGIN;
    width = Math.max(width, x);
    height = Math.max(height, y + CAPTION_HEIGHT + chart.clientHeight + MARGIN);
    return place;
  });

  const picture = document.createElement('canvas');
  picture.width = PIXEL_RATIO * width;
  picture.height = PIXEL_RATIO * height;
  const context = picture.getContext('2d');
  if (!context || placed.length === 0) return '';
  const theme = readTheme();
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  context.fillStyle = theme.background;
  context.fillRect(0, 0, width, height);
  context.fillStyle = theme.text;
  context.font = `12px ${theme.font}`;
  context.textBaseline = 'top';
  for (const { chart, x, y } of placed) {
    context.fillText(chart.closest('figure')?.querySelector('figcaption')?.textContent ?? '', x, y, chart.clientWidth);
    context.drawImage(chart, x, y + CAPTION_HEIGHT, chart.clientWidth, chart.clientHeight);
  }
  return picture.toDataURL('image/png').split(',')[1];
}
