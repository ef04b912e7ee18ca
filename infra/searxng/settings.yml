# SearXNG for Longline alone. Whatever is not here, such as the engines, keeps its default.
use_default_settings: true

search:
  # Without json it answers Longline with 403.
  formats: [html, json]

server:
  # The limiter takes Longline for a bot.
  limiter: false
  public_instance: false
  # It does not start without a key. This one is no secret, so keep the image proxy, whose links it signs, off.
  secret_key: longline-unpublished-searxng
  image_proxy: false
