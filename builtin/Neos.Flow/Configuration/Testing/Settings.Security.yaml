Neos:
  Flow:
    security:
      cryptography:
        BCryptHashingStrategy:
          cost: 4
