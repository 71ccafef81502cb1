"""What all the electrons make together: density, spin density and electrostatic potential."""
