Neos:
  Flow:
    session:
      cookie:
        # Logins then need HTTPS.
        secure: true
