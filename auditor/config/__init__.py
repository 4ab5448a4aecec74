"""What the user supplies: paths, settings and waivers in; validated objects out."""
