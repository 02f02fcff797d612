"""The tests of equal means, each described once. All other code asks here."""
