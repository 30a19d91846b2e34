deps: [pw_sensor/triggers.yaml]
triggers:
  rotation_ready: { name: rotation ready, description: A new gyroscope sample can be read }
  fifo_watermark: { name: FIFO watermark, description: The FIFO has reached its watermark }
  fifo_full: { name: FIFO full, description: The FIFO has no room left }
  fifo_overrun: { name: FIFO overrun, description: The FIFO has lost samples }
  tap: { description: One short shock }
  double_tap: { name: double tap, description: Two taps in quick succession }
  free_fall: { name: free fall, description: Acceleration is near zero on all axes }
  motion: { description: The part has begun to move }
  stationary: { description: The part has come to rest }
  threshold: { description: A value has crossed a threshold }
