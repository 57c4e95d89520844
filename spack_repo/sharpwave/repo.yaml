repo:
  namespace: sharpwave
  api: v2.0
