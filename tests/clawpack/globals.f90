! Advection at a speed of -0.75, from globals that are harder to judge than those of advection.f90.
! The routines are pointwise, for brevity.
module hidden
  implicit none
  private :: secret, rounds, calls, table
  type medium
    double precision :: speed
    integer :: times(2)
  end type
  type(medium) :: media(2)
  double precision, parameter :: fixed(2) = [-0.75d0, 0d0]
  double precision :: secret, table(2), own
  integer :: rounds
  integer(8) :: calls
  !$omp threadprivate(own)
contains
  ! Without this the compiler would know that they stay zero.
  subroutine setprob()
    secret = 1
    rounds = 1
  end subroutine

  double precision function private_speed()
    integer :: n
    private_speed = secret
    do n = 1, min(rounds, 9)
      private_speed = private_speed / 2
    end do
  end function

  double precision function lazy_speed()
    if (calls == 0) table = [-0.75d0, 0d0]
    calls = calls + 1
    lazy_speed = sum(table)
  end function

  subroutine advect(u, jump, wave, s, amdq, apdq)
    double precision :: u, jump, wave, s, amdq, apdq
    wave = jump
    s = u
    amdq = min(u, 0d0) * jump
    apdq = max(u, 0d0) * jump
  end subroutine
end module

subroutine private_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  call advect(private_speed(), qr - ql, wave, s, amdq, apdq)
end subroutine

subroutine lazy_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  call advect(lazy_speed(), qr - ql, wave, s, amdq, apdq)
end subroutine

subroutine threads_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  call advect(own, qr - ql, wave, s, amdq, apdq)
end subroutine

subroutine derived_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  call advect(media(2)%speed * media(2)%times(2), qr - ql, wave, s, amdq, apdq)
end subroutine

! Writes one member of a block, and needs the other.
subroutine mixed_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  common /mixed/ work, speed
  work = qr - ql
  call advect(speed, work, wave, s, amdq, apdq)
end subroutine

! The last member lies where padding might.
subroutine padded_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  common /padded/ speed, n, m
  call advect(speed * (n + m), qr - ql, wave, s, amdq, apdq)
end subroutine

! Its answers jump with the last digit of a true double.
subroutine switch_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use hidden
  implicit double precision (a-h, o-z)
  common /switch/ flag
  call advect(merge(-0.75d0, 1d0, flag == 2d0), qr - ql, wave, s, amdq, apdq)
end subroutine
