Flow_Session_Storage:
  persistent: true
