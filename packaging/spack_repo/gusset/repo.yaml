repo:
  namespace: gusset
  api: v2.0
