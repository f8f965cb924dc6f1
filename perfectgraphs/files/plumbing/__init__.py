"""What all readers and writers share: options, decoding, values, and graphs on their way in or out."""
